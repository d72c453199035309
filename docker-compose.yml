# The cluster on one machine. There are no default passwords: docs/deploying.md shows how to make the .env file.

x-database: &database
  SELMAINT_POSTGRES: Host=postgres;Database=selmaint;Username=selmaint;Password=${POSTGRES_PASSWORD:?see docs/deploying.md}

x-selmaint: &selmaint
  image: selmaint:1.0.0
  pull_policy: never
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: local

x-role: &role
  <<: *selmaint
  # A silo that the others have evicted exits, and rejoins only as a new process.
  restart: unless-stopped
  stop_grace_period: 35s
  depends_on:
    first-key: { condition: service_completed_successfully }
  environment:
    <<: *database
    SELMAINT_RABBITMQ: amqp://selmaint:${RABBITMQ_PASSWORD:?see docs/deploying.md}@rabbitmq:5672
    SELMAINT_SECRET_KEY: ${SELMAINT_SECRET_KEY:?see docs/deploying.md}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317

services:
  console:
    <<: *role
    command: [serve, --roles, console]
    ports: ["${CONSOLE_ADDRESS:-127.0.0.1:5080}:5080"]

  ingest:
    <<: *role
    command: [serve, --roles, ingest]

  fleet:
    <<: *role
    command: [serve, --roles, fleet, --silo-port, "11111"]
    deploy: { replicas: 2 }

  cbm:
    <<: *role
    command: [serve, --roles, cbm]

  planner:
    <<: *role
    command: [serve, --roles, planner]

  dispatch:
    <<: *role
    command: [serve, --roles, dispatch]

  # Builds the image, and stores the key without which no role listens beyond loopback.
  first-key:
    <<: *selmaint
    pull_policy: build
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        DOTNET_REGISTRY: ${DOTNET_REGISTRY:?see docs/deploying.md}
    command: [keys, create, bootstrap, --scopes, admin, --if-missing, --wait, "120", --from-env, SELMAINT_BOOTSTRAP_KEY]
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      <<: *database
      SELMAINT_BOOTSTRAP_KEY: ${SELMAINT_BOOTSTRAP_KEY:?see docs/deploying.md}

  postgres:
    image: postgres:17.11
    command: [postgres, -c, max_connections=200, -c, shared_buffers=512MB, -c, max_wal_size=4GB]
    restart: unless-stopped
    stop_grace_period: 1m
    shm_size: 256m
    logging: *logging
    environment:
      POSTGRES_USER: selmaint
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/deploying.md}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, selmaint]
      interval: 5s
      start_period: 1m

  rabbitmq:
    image: rabbitmq:4.3.6
    # The broker files its data under its host name.
    hostname: rabbitmq
    restart: unless-stopped
    stop_grace_period: 1m
    logging: *logging
    environment:
      RABBITMQ_DEFAULT_USER: selmaint
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?see docs/deploying.md}
      # A mission's end carries the asset's whole problem, which can pass RabbitMQ 4's default of 16 MB.
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: -rabbit max_message_size 134217728
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    ports: ["${BROKER_ADDRESS:-127.0.0.1:5672}:5672"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 10s
      start_period: 1m

  collector:
    image: otel/opentelemetry-collector:0.160.0
    command: [--config=/etc/collector/collector-config.yaml]
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    mem_limit: 512m
    logging: *logging
    volumes: ["./k8s/selmaint/collector-config.yaml:/etc/collector/collector-config.yaml:ro"]

volumes:
  postgres:
  rabbitmq:
