# Put ISOGLOT_API_KEYS and a provider's key in .env, then: docker compose up --scale worker=3
x-isoglot: &isoglot # With no `image`, each service gets a tag of its own; two builds of one tag race on the first start.
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    REDIS_URL: redis://redis:6379
    ISOGLOT_SERVICE_ROOTS: /files
  volumes:
    - data:/data
    - cache:/cache
    # For folder batches and schedules. A folder of the host that user 1000 may write can stand here instead.
    - files:/files
  depends_on:
    redis:
      condition: service_healthy
  # Longer than service.drain_seconds.
  stop_grace_period: 75s

services:
  api:
    <<: *isoglot
    command: ["serve", "--no-worker", "--host", "0.0.0.0"]
    ports:
      - "127.0.0.1:11223:11223"
    healthcheck:
      test:
        [
          "CMD",
          "node",
          "-e",
          "fetch('http://127.0.0.1:11223/ready').then((reply) => process.exit(reply.ok ? 0 : 1))",
        ]
      interval: 15s
      timeout: 10s
      start_period: 20s

  worker:
    <<: *isoglot
    command: ["worker"]
    healthcheck:
      test: ["CMD", "isoglot", "worker", "--health"]
      interval: 30s
      timeout: 20s
      start_period: 20s

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    command:
      ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"]
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s

volumes:
  data:
  cache:
  files:
  redis:
