# Herald behind Caddy, which gets and renews the HTTPS certificate. See docs/docker.md.
name: herald

services:
  herald:
    build: .
    restart: unless-stopped
    # Collects the processes that PostgreSQL leaves behind if it dies.
    init: true
    # Time to finish requests and deliveries, and then to stop the database.
    stop_grace_period: 90s
    shm_size: 256mb
    env_file: .env
    # These win over .env.
    environment:
      APP_URL: https://${DOMAIN:?Set DOMAIN in .env to Herald's host name, such as herald.example.com}
      HOST: 0.0.0.0
      PORT: "3000"
      DATA_DIR: /data
      # The ranges from which Docker numbers its networks. No port is published, so only Caddy connects from them.
      TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
    volumes:
      - data:/data

  caddy:
    image: docker.io/library/caddy:2
    restart: unless-stopped
    environment:
      DOMAIN: ${DOMAIN}
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  certificates:
