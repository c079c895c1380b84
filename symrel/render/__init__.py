"""Shows a derivation as text, LaTeX, Markdown, MathML or JSON. Nothing here computes."""
