"""What the command line says when a run is stopped."""

from wiener_sym._errors import WienerError


def message_for(error: Exception) -> str:
    if isinstance(error, WienerError):
        return str(error)
    if isinstance(error, MemoryError):
        return "This problem needs more memory than there is. Try a lower order or fewer parameters."
    return f"A fault in wiener_sym stopped this run ({type(error).__name__}: {error}). Please report it."
