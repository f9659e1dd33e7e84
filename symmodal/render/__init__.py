"""A document as LaTeX, Markdown, HTML, terminal text or PDF."""
