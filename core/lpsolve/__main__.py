"""`python -m lpsolve` is the command lp_solve."""

from lpsolve.cli import main

if __name__ == "__main__":
    main()
