"""The wall file behind the page: its form, its text, and the checked wall that it gives."""
