"""The C API from Python. The argument is the path of libquadloop.so."""

import ctypes
import json
import sys
from typing import Any


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    handle, text = ctypes.c_void_p, ctypes.c_char_p
    library.quadloop_new.restype = handle
    library.quadloop_delete.argtypes = [handle]
    library.quadloop_set_option.argtypes = [handle, text, text]
    library.quadloop_solve.argtypes = [handle, text, ctypes.POINTER(handle)]
    library.quadloop_answer_delete.argtypes = [handle]
    for function in (library.quadloop_answer_json, library.quadloop_error_message):
        function.argtypes = [handle]
        function.restype = text
    return library


def solve(library: ctypes.CDLL, problem: str, **options: str) -> Any:
    solver = library.quadloop_new()
    answer = ctypes.c_void_p()

    def succeed(code: int) -> None:
        if code != 0:
            raise ValueError(library.quadloop_error_message(solver).decode())

    try:
        for name, value in options.items():
            succeed(library.quadloop_set_option(solver, name.encode(), value.encode()))
        succeed(library.quadloop_solve(solver, problem.encode(), ctypes.byref(answer)))
        return json.loads(library.quadloop_answer_json(answer))
    finally:
        library.quadloop_answer_delete(answer)
        library.quadloop_delete(solver)


if __name__ == "__main__":
    result = solve(load(sys.argv[1]), "x*y = 7", domain="integer", all="true")
    print([(int(point["x"]), int(point["y"])) for point in result["solutions"]])
