"""Reading and writing with text in place of files."""

import io

from lpsolve import files


def read_text(text, format, **keywords):
    file = io.BytesIO(text.encode())
    file.name = "input"
    return files.read(file, format, **keywords)


def model_text(model, format, **keywords):
    file = io.StringIO()
    files.write(model, file, format, **keywords)
    return file.getvalue()


def solution_text(result, format, **keywords):
    file = io.StringIO()
    files.write_solution(result, file, format, **keywords)
    return file.getvalue()
