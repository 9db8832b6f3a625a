from django.urls import path

from cltweb.api import views

app_name = "api"
urlpatterns = [
    path("account/tokens/", views.token_list, name="tokens"),
    path("account/tokens/<uuid:token_id>/revoke/", views.revoke, name="revoke"),
]
