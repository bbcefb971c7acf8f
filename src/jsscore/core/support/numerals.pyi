from jsscore.model.arrays import Ticks

BLANK: bytes

def filled(form: bytes, ticks: Ticks, scale: int = 1) -> bytes: ...
