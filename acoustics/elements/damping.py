"""The loss factor of a leaf in a laboratory: its material's, plus one term for each way to lose energy."""

from acoustics.bands import FREQUENCIES, Array
from acoustics.elements import contact
from acoustics.elements.arithmetic import Value, flat_and, least, smooth_step, weighted_sum
from acoustics.elements.bending import Bending
from acoustics.elements.constants import Constants
from acoustics.elements.parts import TIMBER, Layers
from acoustics.elements.traits import TRAITS
from acoustics.materials import MATERIALS

# A bed of a few grains' depth has little friction inside it: at this mass it damps half as well (assumed).
_SHALLOW_BALLAST_KG_M2 = 40.0
# A deep bed moves less than the leaf under it, so its damping levels off at 1 / (1 + this) (assumed).
_SATURATION = 4.0
_LOOSE_BALLAST_LOSS = MATERIALS["chippings-loose"].loss_factor
_FLAT_AND_PER_ROOT_HERTZ = flat_and(FREQUENCIES**-0.5)


def total(
    layers: Layers,
    bending: Bending,
    mass: Value,
    loose_ballast: Value,
    bedded: bool,
    on_joists: bool,
    constants: Constants,
) -> Array:
    """η = a + b / √f, as in ISO 12354-1 annex C."""
    inner = bending.loss_factor + _ballast(layers, loose_ballast, mass, constants)
    inner = inner + _friction(layers, mass, constants)
    if on_joists:
        inner = inner + constants.joist_loss
    if bedded:
        return weighted_sum(inner + constants.bedding_loss, constants.mounting_loss, _FLAT_AND_PER_ROOT_HERTZ)
    edges = constants.mounting_loss + _edges(mass, bending.timber, constants)
    return weighted_sum(inner, edges, _FLAT_AND_PER_ROOT_HERTZ)


def _edges(mass: Value, timber: Value, constants: Constants) -> Value:
    """η √f = m' / 485 for a heavy leaf of up to 800 kg/m² (ISO 12354-1 annex C). Timber loses less."""
    return least(mass, 800.0) / 485 * constants.timber_edge_share**timber


def _friction(layers: Layers, mass: Value, constants: Constants) -> Value:
    """Rubbing between unlike layers, and at the joints of loose paving, each by its share of the mass."""
    loss = 0.0
    if len(layers) > 1:
        loss = constants.contact_loss * contact.unlike_share(
            [layer for layer in layers if not layer[0].glued]
        )
    for sort, part in layers:
        traits = TRAITS[sort.material]
        if traits.open_joints and traits.form == "slab" and not sort.bonded:
            loss = loss + constants.paving_loss * part.mass / mass
    return loss


def _ballast(layers: Layers, loose: Value, mass: Value, constants: Constants) -> Value:
    """η = a · ηb m'b / (m' + 4 m'b) for limp layers of mass m'b and loss factor ηb. The form is assumed."""
    ballast, lossy = loose, loose * _LOOSE_BALLAST_LOSS
    for sort, part in layers:
        if not sort.glued and sort.material not in TIMBER:
            limp = part.mass * contact.limpness(part)
            ballast, lossy = ballast + limp, lossy + limp * part.loss_factor
    if type(ballast) is float and not ballast:
        return 0.0
    deep = smooth_step(ballast, _SHALLOW_BALLAST_KG_M2, 2)
    return constants.ballast_damping * lossy / (mass + _SATURATION * ballast) * deep
