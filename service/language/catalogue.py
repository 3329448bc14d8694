"""`python -m service.language.catalogue`, the released name of `service.translations.catalogue`."""

from service.translations.catalogue import main

if __name__ == "__main__":
    main()
