"""What the package raises and warns of."""


class ScenarioError(ValueError):
    """A mistake in a scenario or an option, or a question that the chosen method cannot answer."""

    __module__ = "losslab"


class LosslabWarning(UserWarning):
    """What the program would print as a warning."""

    __module__ = "losslab"
