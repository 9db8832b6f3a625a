# Put POSTGRES_PASSWORD and any CLTWEB_ settings into a file .env beside this one; see docs/deployment.md.
services:
  web:
    build: .
    restart: unless-stopped
    env_file: .env
    environment:
      DATABASE_URL: postgresql://cltweb@database/cltweb
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose one and put it into .env}
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - data:/data
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: cltweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose one and put it into .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, cltweb]
      interval: 5s
      retries: 12

volumes:
  data:
  database:
