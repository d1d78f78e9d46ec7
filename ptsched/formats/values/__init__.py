"""Stage 4: cells to exact times and widths. Nothing here depends on m."""
