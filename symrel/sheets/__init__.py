"""Problem and solution sheets, and running TeX on them."""
