"""Files in and out: the dispatch to format plugins, and the parts that formats share.

source    unpack and decode any text input      output    replace a file atomically
scanning  compiled number parsing               numbers   spell numbers for a writer
builder   compiled model assembly               names     map names that a format cannot hold
messages  errors and warnings with a place      limits    the largest inputs that are taken
sos       special ordered sets                  rows      indicators, lazy rows and user cuts
"""

from lpsolve.files.dispatch import read, write, write_solution

__all__ = ["read", "write", "write_solution"]
