"""Lays a `Figure` out on a page, and draws it as SVG."""
