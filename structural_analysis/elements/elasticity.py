"""The elastic constants of a member."""

from dataclasses import dataclass

from structural_model.materials import Material, Substance, ecm

_NOT_CONCRETE = {
    Substance.STEEL: (210_000.0, 0.3),
    Substance.MASONRY: (5_000.0, 0.2),
    Substance.TIMBER: (11_000.0, 0.3),
}


@dataclass(frozen=True)
class Elasticity:
    modulus: float
    poisson: float
    bending_factor: float = 1.0
    torsion_factor: float = 1.0
    shear_strain: bool = True  # across a plate or beam

    @property
    def shear_flexibility(self) -> float:
        return self.shear_strain / self.shear_modulus

    @staticmethod
    def of(material: Material) -> "Elasticity":
        """Concrete is uncracked, with E_cm of EN 1992-1-1:2004 table 3.1."""
        concrete = (ecm(material.fck.value), 0.2)
        modulus, poisson = _NOT_CONCRETE.get(material.substance, concrete)
        return Elasticity(modulus, poisson)

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))
