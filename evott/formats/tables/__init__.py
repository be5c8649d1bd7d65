"""Reading a faculty's tables, from CSV files or a workbook, as people save them."""
