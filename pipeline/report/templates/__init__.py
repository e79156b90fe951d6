"""Templates, styles and scripts of the reports."""
