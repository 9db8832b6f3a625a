from django.contrib.auth.views import LogoutView
from django.urls import path

from cltweb.accounts import language
from cltweb.accounts.views import entry, profile, teams

app_name = "accounts"
TEAM = "teams/<uuid:team_id>"
MEMBER = f"{TEAM}/members/<uuid:member_id>"
urlpatterns = [
    path("login/", entry.login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("signup/", entry.signup, name="signup"),
    path("invitations/<slug:token>/", entry.join, name="join"),
    path("language/", language.choose, name="language"),
    path("account/", profile.profile, name="profile"),
    path("password/", profile.ChangePassword.as_view(), name="password"),
    path("password/reset/", profile.ask_for_reset, name="reset"),
    path("password/reset/<slug:uidb64>/<slug:token>/", profile.ResetPassword.as_view(), name="reset-link"),
    path("teams/", teams.team_list, name="teams"),
    path(f"{TEAM}/", teams.team, name="team"),
    path(f"{TEAM}/rename/", teams.rename, name="rename-team"),
    path(f"{TEAM}/delete/", teams.delete, name="delete-team"),
    path(f"{TEAM}/leave/", teams.leave, name="leave"),
    path(f"{TEAM}/invitations/", teams.invite, name="invite"),
    path(f"{TEAM}/invitations/<uuid:invitation_id>/withdraw/", teams.withdraw, name="withdraw"),
    path(f"{MEMBER}/role/", teams.change_role, name="role"),
    path(f"{MEMBER}/hand-over/", teams.hand_over, name="hand-over"),
    path(f"{MEMBER}/remove/", teams.remove, name="remove"),
]
