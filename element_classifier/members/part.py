"""A candidate member on its way through the stage."""

from dataclasses import dataclass, replace
from functools import cached_property

from shapely import Geometry

from element_classifier.members.body import Body
from element_classifier.members.forms import Maker
from element_classifier.members.labels import Label
from structural_model.materials import Substance
from structural_model.members import Member, Role
from structural_model.physical import Solid


@dataclass(frozen=True, eq=False)
class Part:
    member: Member
    body: Body
    solid: Solid
    label: Label
    global_id: str

    @property
    def role(self) -> Role:
        return self.member.role

    @property
    def is_concrete(self) -> bool:
        return self.member.material.substance is Substance.CONCRETE

    @cached_property
    def bottom(self) -> float:
        return float(self.body.mesh.box.low[2])

    @cached_property
    def top(self) -> float:
        return float(self.body.mesh.box.high[2])

    @property
    def plan(self) -> Geometry:
        return self.body.plan

    @property
    def maker(self) -> Maker:
        return Maker(self.member.name, self.solid.element, self.member.material, self.label)

    def becoming(self, member: Member) -> "Part":
        return replace(self, member=member, body=self.body if member.mesh is self.body.mesh else Body(member.mesh))
