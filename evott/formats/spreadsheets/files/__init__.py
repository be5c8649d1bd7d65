"""The lines of CSV files and of a workbook's sheets."""
