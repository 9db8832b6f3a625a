from django.urls import path

from cltweb.reports import views

app_name = "reports"
_PROJECT = "projects/<uuid:project_id>"
urlpatterns = [
    path(f"{_PROJECT}/reports/", views.report_list, name="list"),
    path(f"{_PROJECT}/reports/current.pdf", views.current, name="current"),
    path(f"{_PROJECT}/reports/results.xlsx", views.spreadsheet, name="spreadsheet"),
    path(f"{_PROJECT}/reports/cover/", views.cover, name="cover"),
    path(f"{_PROJECT}/reports/issue/", views.issue, name="issue"),
    path(f"{_PROJECT}/reports/<uuid:report_id>/report.pdf", views.issued_pdf, name="issued"),
    path(f"{_PROJECT}/reports/<uuid:report_id>/design.json", views.issued_design, name="issued-design"),
    path(f"{_PROJECT}/buildups/<uuid:record_id>/sheet.pdf", views.sheet, name="sheet"),
    path(f"{_PROJECT}/buildups/<uuid:record_id>/section.svg", views.drawing, name="drawing"),
]
