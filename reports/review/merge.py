"""Takes a reviewer's copy of the topics back in. A stale or partial copy undoes nothing."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from reports.bcf.file_names import kept_apart
from reports.bcf.topics import Archive, Comment, Topic, derived_guid
from reports.review.edit import with_fields_of
from reports.review.marks import Mark, State, around_our_text, digest, letters, mark_of, marked, without_mark
from reports.review.vocabulary import (
    AUTHOR,
    CLOSED,
    OPEN,
    WAIVED,
    is_finished,
    is_ours,
    our_viewpoints,
    told,
)
from reports.review.waivers import record_waivers

T = TypeVar("T")

_OUR_STATUS = {State.OPEN: OPEN, State.UNCHECKED: OPEN, State.WAIVED: WAIVED, State.CLOSED: CLOSED}


def merge(current: Archive, returned: Archive, now: datetime) -> Archive:
    """Topics are matched by GUID, or by our mark where a tool gave them new GUIDs. None is ever deleted."""
    topics = {topic.guid: topic for topic in current.topics}
    came_back = {topic.guid for topic in returned.topics}
    by_key = {m.key: t.guid for t in reversed(current.topics) if (m := mark_of(t)) and t.guid not in came_back}
    for topic in returned.topics:
        mark = mark_of(topic)
        guid = topic.guid if topic.guid in topics or mark is None else by_key.pop(mark.key, topic.guid)
        topics[guid] = merge_topic(topics[guid], topic, now) if guid in topics else record_waivers(topic, now)
    return Archive(
        topics=tuple(topics.values()),
        project_id=current.project_id or returned.project_id,
        project_name=current.project_name or returned.project_name,
        extensions=current.extensions.joined(returned.extensions),
        attachments=kept_apart((*current.attachments, *returned.attachments)),
    )


def merge_topic(current: Topic, returned: Topic, now: datetime) -> Topic:
    mark = mark_of(current)
    merged = _with_additions(current, returned)
    if mark is None:
        if returned.last_change >= current.last_change:
            merged = with_fields_of(replace(merged, original=returned.original), returned)
        return _with_later_stamp(merged, returned)

    seen = mark_of(returned) or mark
    if seen.rev >= mark.rev:
        description = returned.description or current.description
        merged = with_fields_of(merged, replace(returned, description=description))
    else:
        merged = _with_stale_edits(merged, mark, returned, seen, now)
    base = seen if seen.rev > mark.rev else mark
    if _editable(merged) == _editable(current) and base is mark:
        merged = replace(merged, description=current.description, links=current.links)
    else:
        merged = marked(_with_later_stamp(merged, returned), base, rev=base.rev + 1)
    # Of a copy with other inputs the status is not taken, but a waiver that it gives is put on record.
    is_late = seen.inputs != base.inputs and seen.state is not State.WAIVED
    return record_waivers(merged, now, seen.inputs, returned.status if is_late else "")


def reviewers_work(archive: Archive) -> set[tuple[str, str]]:
    """A text for each comment, assignment and topic that a person gave, with the GUID of its topic."""
    work = set()
    for topic in archive.topics:
        texts = [topic.assigned_to, *(comment.text for comment in topic.comments if not is_ours(comment))]
        texts.append(topic.title if mark_of(topic) is None else "")
        work |= {(topic.guid, text) for text in texts if text}
    return work


def _editable(topic: Topic) -> tuple[object, ...]:
    links = [link for link in topic.links if not link.startswith(f"{AUTHOR}:")]
    fields = (topic.title, topic.type, topic.status, topic.priority, topic.assigned_to, topic.due, topic.stage)
    return *fields, set(topic.labels), letters(without_mark(topic.description)), links, topic.snippet


def _with_later_stamp(topic: Topic, returned: Topic) -> Topic:
    if returned.last_change > topic.last_change:
        return replace(topic, modified=returned.modified, modified_author=returned.modified_author)
    return topic


def _united(mine: Iterable[T], theirs: Iterable[T], key: Callable[[T], Hashable]) -> tuple[T, ...]:
    found: dict[Hashable, T] = {}
    for item in (*mine, *theirs):
        found.setdefault(key(item), item)
    return tuple(found.values())


def _with_additions(current: Topic, returned: Topic) -> Topic:
    """Comments, viewpoints and documents are only ever added. Our own replaced pictures do not come back."""
    comments = _comments(current.comments, returned.comments)
    outdated = our_viewpoints(returned) - {comment.viewpoint for comment in comments}
    views = (view for view in returned.viewpoints if view.guid not in outdated)
    return replace(
        current,
        comments=comments,
        viewpoints=_united(current.viewpoints, views, lambda view: view.guid),
        documents=_united(current.documents, returned.documents, lambda document: document.guid),
        attachments=kept_apart((*current.attachments, *returned.attachments)),
        related=tuple(dict.fromkeys((*current.related, *returned.related))),
    )


def _comments(current: Iterable[Comment], returned: Iterable[Comment]) -> tuple[Comment, ...]:
    """United by GUID; and by their words, where a tool gave them new GUIDs."""

    def words(comment: Comment) -> tuple[object, ...]:
        return letters(comment.text), *(() if is_ours(comment) else (comment.author, comment.date))

    found = {comment.guid: comment for comment in current}
    known = set(map(words, found.values()))
    for comment in returned:
        mine = found.get(comment.guid)
        if mine is None:
            if not comment.text or words(comment) not in known:
                found[comment.guid] = comment
        elif is_ours(mine):
            if theirs := _written_over(mine, comment):
                found.setdefault(theirs.guid, theirs)
        elif mine.text != comment.text and _edited(comment) >= _edited(mine):
            found[comment.guid] = comment
    return tuple(found.values())


def _written_over(ours: Comment, returned: Comment) -> Comment | None:
    """What a reviewer made of a comment of ours, as one of their own. A tool that cuts or wraps it makes no edit."""
    before, after = letters(ours.text), letters(returned.text)
    if after in before or (before in after and not returned.modified):
        return None
    text = f"Edited to: {returned.text}" if is_ours(returned) else returned.text
    author = returned.modified_author or returned.author
    return Comment(derived_guid(ours.guid, after), _edited(returned), author, text)


def _edited(comment: Comment) -> datetime:
    return comment.modified or comment.date


def _edits(topic: Topic, mark: Mark) -> tuple[bool, bool]:
    """Whether a reviewer set the title, and the priority."""
    title, priority, _ = mark.wrote
    has_title = bool(topic.title) and digest(topic.title) != title
    return has_title, bool(topic.priority) and digest(topic.priority) != priority


def _with_stale_edits(current: Topic, mark: Mark, returned: Topic, seen: Mark, now: datetime) -> Topic:
    """From a copy that was taken before the latest change, only what the reviewer changed in it."""
    last_touched = max((returned.last_change, *map(_edited, returned.comments)))
    is_later = last_touched >= current.last_change

    def pick(mine: T, theirs: T, mine_is_edited: object, theirs_is_edited: object) -> T:
        return theirs if theirs_is_edited and (is_later or not mine_is_edited) else mine

    # A status speaks of the finding as the reviewer saw it.
    is_outrun = mark.state is State.CLOSED or (is_finished(returned.status) and seen.inputs != mark.inputs)
    status_is_edited = returned.status not in ("", _OUR_STATUS[seen.state]) and not is_outrun
    my_title, my_priority = _edits(current, mark)
    their_title, their_priority = _edits(returned, seen)
    merged = replace(
        current,
        status=pick(current.status, returned.status, current.status != OPEN, status_is_edited),
        title=pick(current.title, returned.title, my_title, their_title),
        priority=pick(current.priority, returned.priority, my_priority, their_priority),
        assigned_to=pick(current.assigned_to, returned.assigned_to, current.assigned_to, returned.assigned_to),
        due=pick(current.due, returned.due, current.due, returned.due),
        stage=pick(current.stage, returned.stage, current.stage, returned.stage),
        labels=tuple(dict.fromkeys((*current.labels, *returned.labels))),
        links=tuple(dict.fromkeys((*current.links, *returned.links))),
    )
    written = letters(current.description + "".join(comment.text for comment in current.comments))
    for text in around_our_text(returned.description, seen) or (without_mark(returned.description),):
        if letters(text) not in written:
            merged = told(merged, f"A reviewer wrote in an earlier description: {text}", now)
    return merged
