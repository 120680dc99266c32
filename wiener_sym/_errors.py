"""The errors that the package raises on purpose."""


class WienerError(ValueError):
    """Input that is refused. The message gives the cause and, where there is one, the mend."""


class ParseError(WienerError):
    """Text that cannot be read, or that can be read in two ways. The message shows the place."""


class ModelError(WienerError):
    """The mathematics forbids it: a negative spectrum, an unstable filter, a singular system."""


class UndecidedError(WienerError):
    """The answer depends on something unknown. The message says what to pass as ``assume=``."""


class UnsupportedError(WienerError):
    """A valid request that this package does not handle."""


class LimitError(WienerError):
    """The input is past one of the stated limits on size."""
