"""The parameters of other codes, as data: what each is called, where a card holds it, and what it stands for."""
