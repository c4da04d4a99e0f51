"""Excel workbooks. openpyxl is imported only once one is read or written."""
