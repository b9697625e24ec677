"""`python -m planarcut` is the `planarcut` command."""

from planarcut.cli.main import main

if __name__ == "__main__":
    main()
