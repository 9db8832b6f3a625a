"""Reports, sheets and spreadsheets to hand in."""
