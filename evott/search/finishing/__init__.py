"""The last touches to rooms and times, which change no cost and break no rule."""
