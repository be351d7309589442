WORD_SHIFT: int
BIT_MASK: int
GROUP_SHIFT: int
ONE_BIT: int

def trailing_zeros(word: int) -> int: ...
def leading_zeros(word: int) -> int: ...
