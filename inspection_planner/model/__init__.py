"""What a plan is made from and what it holds: frozen dataclasses that check themselves."""
