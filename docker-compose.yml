# See docs/hosting.md. The two passwords have no default: put them in a file named .env.
x-fullcatch: &fullcatch
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    FULLCATCH_DATABASE_URL: postgresql://fullcatch@postgres:5432/fullcatch
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    FULLCATCH_BROKER_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
    FULLCATCH_PUBLIC_URL: ${FULLCATCH_PUBLIC_URL:-}
    FULLCATCH_ALLOWED_HOSTS: ${FULLCATCH_ALLOWED_HOSTS:-}
    # The port is published on loopback only, so what comes from Docker's own networks comes from this machine.
    # Docker takes those networks from these two ranges.
    FULLCATCH_TRUSTED_PROXIES: ${FULLCATCH_TRUSTED_PROXIES:-172.16.0.0/12,192.168.0.0/16}
    FULLCATCH_EXAMPLES: ${FULLCATCH_EXAMPLES:-}
    FULLCATCH_LOST_AFTER: ${FULLCATCH_LOST_AFTER:-}
    FULLCATCH_MAX_ATTEMPTS: ${FULLCATCH_MAX_ATTEMPTS:-}
    FULLCATCH_TIME_LIMIT: ${FULLCATCH_TIME_LIMIT:-}
    FULLCATCH_WORKER_MEMORY_MB: ${FULLCATCH_WORKER_MEMORY_MB:-}
    FULLCATCH_COMPILE_AHEAD: ${FULLCATCH_COMPILE_AHEAD:-}
    FULLCATCH_MAX_QUEUED: ${FULLCATCH_MAX_QUEUED:-}
    FULLCATCH_MAX_RUN_SIZE: ${FULLCATCH_MAX_RUN_SIZE:-}
    FULLCATCH_MAX_RUN_SIZE_BY_AGE: ${FULLCATCH_MAX_RUN_SIZE_BY_AGE:-}
    FULLCATCH_MAX_RUN_VALUES: ${FULLCATCH_MAX_RUN_VALUES:-}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: fullcatch
      POSTGRES_DB: fullcatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, fullcatch]
      interval: 5s
      retries: 12

  # It keeps nothing on disk, because the queue is rebuilt from the database.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      retries: 12

  migrate:
    <<: *fullcatch
    command: [fullcatch, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *fullcatch
    command: [fullcatch, serve, --no-worker, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${FULLCATCH_PORT:-8000}:8000"]
    volumes: ["files:/data"]
    depends_on: &ready
      migrate: {condition: service_completed_successfully}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *fullcatch
    command: [fullcatch, worker]
    volumes: ["compiled:/cache"]
    # When the cores are all busy, pages go first.
    cpu_shares: 256
    depends_on: *ready
    deploy:
      replicas: ${FULLCATCH_WORKERS:-2}
    healthcheck:
      test: [CMD, fullcatch, health]
      interval: 60s
      start_period: 30s

volumes:
  database:
  files:
  compiled:
