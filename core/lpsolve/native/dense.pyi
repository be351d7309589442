from cython import p_double

class Block:
    data: p_double
    height: int
    width: int
    stride: int

def block_at(data: p_double, height: int, width: int, stride: int) -> Block: ...
def part_of(whole: Block, row: int, column: int, height: int, width: int) -> Block: ...

class Gemm:
    def __call__(self, *arguments: object) -> None: ...

Syrk = Trsm = Gemv = Trsv = Gemm
