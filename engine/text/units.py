"""Times, rates and rewards as people write them."""


def time_text(time: float, unit: str, digits: int = 3) -> str:
    return f"{time:.{digits}g}"
