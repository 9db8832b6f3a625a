FROM python:3.13-slim-trixie AS build
WORKDIR /source
RUN python -m venv /opt/cltweb
COPY requirements/image.txt requirements/
RUN /opt/cltweb/bin/pip install --no-cache-dir --requirement requirements/image.txt
COPY pyproject.toml README.md ./
COPY acoustics acoustics
COPY cltweb cltweb
COPY static static
COPY templates templates
RUN /opt/cltweb/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim-trixie
# Backups need pg_dump, of at least the server's version: 17 here and in compose.yaml.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends postgresql-client \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --home-dir /data --no-create-home cltweb \
    && install --directory --owner cltweb --mode 700 /data
COPY --from=build /opt/cltweb /opt/cltweb
ENV PATH=/opt/cltweb/bin:$PATH CLTWEB_DATA_DIR=/data CLTWEB_LOG_LEVEL=info PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=60s --timeout=10s \
    CMD ["python", "-c", "from urllib.request import *; build_opener(ProxyHandler({})).open('http://127.0.0.1:8000/health')"]
CMD ["gunicorn", "--config", "python:cltweb.server.gunicorn", "--bind", "0.0.0.0:8000"]
