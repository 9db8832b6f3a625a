"""Settings, fed by the environment. docs/deployment.md lists the variables."""

from pathlib import Path

from csp.constants import NONE, SELF, UNSAFE_INLINE

from cltweb.server import environment

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.data_folder("CLTWEB_DATA_DIR")
SECRET_KEY = environment.secret_key("CLTWEB_SECRET_KEY", DATA_DIR / "secret-key")
DEBUG = environment.flag("CLTWEB_DEBUG", False)
OPEN_SIGNUP = environment.flag("CLTWEB_OPEN_SIGNUP", True)

ALLOWED_HOSTS = [*environment.hosts("CLTWEB_HOSTS"), "127.0.0.1", "localhost", "[::1]"]
HTTPS = environment.flag("CLTWEB_HTTPS", False)
PROXIES = environment.whole_number("CLTWEB_PROXIES", int(HTTPS), 0, 10)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_REDIRECT_EXEMPT = [r"^health$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
# HSTS for subdomains and preloading bind an office's other sites too, so they are not ours to switch on.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

MAIL_IS_SET = bool(environment.text("CLTWEB_MAIL_URL"))
if MAIL_IS_SET:
    globals().update(environment.mail_server("CLTWEB_MAIL_URL"))
    DEFAULT_FROM_EMAIL = environment.mail_address("CLTWEB_MAIL_FROM")

INSTALLED_APPS = [
    "cltweb.ui",
    "cltweb.accounts",
    "cltweb.catalogue",
    "cltweb.projects",
    "cltweb.sharing",
    "cltweb.verdicts",
    "cltweb.library",
    "cltweb.buildups",
    "cltweb.pairs",
    "cltweb.facades",
    "cltweb.catalogue_editor",
    "cltweb.plans",
    "cltweb.options",
    "cltweb.imports",
    "cltweb.reports",
    "cltweb.api",
    "cltweb.server",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "template_partials",
]
MIDDLEWARE = [
    "cltweb.server.middleware.client_address",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "cltweb.server.middleware.request_log",
    "cltweb.server.middleware.edits_in_turn",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "cltweb.accounts.language.in_chosen_language",
    "cltweb.server.middleware.request_limits",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "cltweb.urls"
CSRF_FAILURE_VIEW = "cltweb.ui.errors.csrf_failure"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "template_partials.templatetags.partials",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DATABASES = {"default": environment.database("DATABASE_URL", DATA_DIR / "cltweb.sqlite3")}
# Holds rendered parts of the build-up editor: mostly its layers' rows, of about 5 kB each.
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 2000}}
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["name", "email"]},
    },
    *(
        {"NAME": f"{_VALIDATORS}.{name}Validator"}
        for name in ("MinimumLength", "CommonPassword", "NumericPassword")
    ),
]
PASSWORD_RESET_TIMEOUT = 24 * 3600
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "projects:list"
LOGOUT_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = 0.25
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
# By default axes looks the lock up under "email", finds nobody, and so lets a locked-out guess through.
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "cltweb.accounts.throttle.attempted_email"
AXES_CLIENT_IP_CALLABLE = "cltweb.accounts.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "cltweb.accounts.throttle.locked_out"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "style-src": [SELF, UNSAFE_INLINE],  # Plotly styles its charts inline
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 3000
DATA_UPLOAD_MAX_NUMBER_FILES = 10

LANGUAGE_CODE = "en-gb"
# Filled from cltweb/locale at start-up, by cltweb.ui.apps.
COMPILED_LOCALE_DIR = DATA_DIR / "locale"
LOCALE_PATHS = [COMPILED_LOCALE_DIR]
LANGUAGE_COOKIE_NAME = "language"
TIME_ZONE = environment.time_zone("CLTWEB_TIME_ZONE")
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
STATIC_ROOT = DATA_DIR / "static"
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "cltweb.server.storage.StaticStorage"},
}

LOG_LEVEL = environment.choice("CLTWEB_LOG_LEVEL", ("debug", "info", "warning", "error"), "warning").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "safe": {
            "class": "cltweb.server.logs.Formatter",
            "format": "%(asctime)s %(levelname)s %(name)s %(message)s",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "safe"}},
    "root": {"handlers": ["console"], "level": LOG_LEVEL},
    "loggers": {
        "django": {"handlers": [], "level": LOG_LEVEL},
        "axes": {"level": "WARNING"},
        "filelock": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},  # it warns whenever one request waits for another
    },
}
