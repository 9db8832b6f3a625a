from django.urls import include, path

from cltweb.reports import views

app_name = "reports"
_in_project = [
    path("reports/", views.report_list, name="list"),
    path("reports/current.pdf", views.current, name="current"),
    path("reports/results.xlsx", views.spreadsheet, name="spreadsheet"),
    path("reports/issue/", views.issue, name="issue"),
    path("reports/<uuid:report_id>/report.pdf", views.issued_pdf, name="issued"),
    path("reports/<uuid:report_id>/design.json", views.issued_design, name="issued-design"),
    path("buildups/<uuid:record_id>/sheet.pdf", views.sheet, name="sheet"),
    path("buildups/<uuid:record_id>/section.svg", views.drawing, name="drawing"),
]
urlpatterns = [path("projects/<uuid:project_id>/", include(_in_project))]
