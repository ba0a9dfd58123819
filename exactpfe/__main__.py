"""`python -m exactpfe`."""

from exactpfe.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
