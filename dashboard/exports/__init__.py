"""The report and the results workbook. They import no Streamlit."""
