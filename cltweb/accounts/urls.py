from django.contrib.auth.views import LogoutView
from django.urls import path

from cltweb.accounts.views import entry

app_name = "accounts"
urlpatterns = [
    path("login/", entry.login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("signup/", entry.signup, name="signup"),
]
