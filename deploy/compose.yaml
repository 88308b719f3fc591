# A whole cluster on one machine. docs/guides/run-a-cluster.md explains it.

x-broker: &broker
  image: apache/kafka:4.4.0
  restart: unless-stopped
  # A broker opens this port only once the cluster has admitted it.
  healthcheck:
    test: [CMD, bash, -c, "</dev/tcp/127.0.0.1/9092"]
    interval: 2s
    timeout: 5s
    start_period: 2m

x-broker-settings: &broker-settings
  CLUSTER_ID: b3V0Y3J5LWNvbXBvc2UtMQ
  KAFKA_HEAP_OPTS: -Xmx512m
  KAFKA_PROCESS_ROLES: broker,controller
  KAFKA_LOG_DIRS: /var/lib/kafka/data
  KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-1:9093,2@kafka-2:9093,3@kafka-3:9093
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
  KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
  KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
  KAFKA_MIN_INSYNC_REPLICAS: "2"
  KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "3"
  KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "3"
  # For quick failover and prompt feeds: see "Your own brokers" in docs/reference/kafka.md.
  KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS: "500"
  KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
  KAFKA_GROUP_COORDINATOR_APPEND_LINGER_MS: "0"
  KAFKA_ADD_PARTITIONS_TO_TXN_RETRY_BACKOFF_MS: "1"
  KAFKA_BROKER_HEARTBEAT_INTERVAL_MS: "500"
  KAFKA_BROKER_SESSION_TIMEOUT_MS: "3000"

x-outcry: &outcry
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *outcry
  # Topics get as many replicas as there are brokers when the first node starts.
  depends_on: &brokers
    kafka-1: {condition: service_healthy}
    kafka-2: {condition: service_healthy}
    kafka-3: {condition: service_healthy}
  healthcheck:
    test: [CMD, curl, -fsS, --noproxy, "*", "http://127.0.0.1:7780/health/ready"]
    interval: 2s
    timeout: 5s
    start_period: 2m

x-node-settings: &node-settings
  JAVA_OPTS: -Xmx512m
  OUTCRY_KAFKA: kafka-1:9092,kafka-2:9092,kafka-3:9092
  OUTCRY_HOST: 0.0.0.0
  # No keys and no TLS, which is why every published port is bound to loopback.
  OUTCRY_INSECURE: "true"
  OUTCRY_HTTP_PORT: "7780"

x-history-node: &history-node
  <<: *node
  depends_on:
    <<: *brokers
    postgres-1: {condition: service_healthy}
  volumes: ["history-password:/run/history:ro"]

x-history-settings: &history-settings
  <<: *node-settings
  OUTCRY_HISTORY: jdbc:postgresql://postgres-1:5432/history?user=outcry
  OUTCRY_HISTORY_PASSWORD_FILE: /run/history/password

services:
  kafka-1:
    <<: *broker
    environment:
      <<: *broker-settings
      KAFKA_NODE_ID: "1"
      KAFKA_LISTENERS: INTERNAL://0.0.0.0:9092,CONTROLLER://kafka-1:9093,HOST://0.0.0.0:7792
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka-1:9092,HOST://127.0.0.1:7792
    ports: ["127.0.0.1:7792:7792"]
    volumes: ["kafka-1:/var/lib/kafka/data"]

  kafka-2:
    <<: *broker
    environment:
      <<: *broker-settings
      KAFKA_NODE_ID: "2"
      KAFKA_LISTENERS: INTERNAL://0.0.0.0:9092,CONTROLLER://kafka-2:9093,HOST://0.0.0.0:7793
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka-2:9092,HOST://127.0.0.1:7793
    ports: ["127.0.0.1:7793:7793"]
    volumes: ["kafka-2:/var/lib/kafka/data"]

  kafka-3:
    <<: *broker
    environment:
      <<: *broker-settings
      KAFKA_NODE_ID: "3"
      KAFKA_LISTENERS: INTERNAL://0.0.0.0:9092,CONTROLLER://kafka-3:9093,HOST://0.0.0.0:7794
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka-3:9092,HOST://127.0.0.1:7794
    ports: ["127.0.0.1:7794:7794"]
    volumes: ["kafka-3:/var/lib/kafka/data"]

  postgres-1:
    image: postgres:17
    restart: unless-stopped
    # The first start makes up a password, which the nodes read from the same volume.
    entrypoint:
      - sh
      - -ec
      - |
        test -s "$$POSTGRES_PASSWORD_FILE" || head -c 24 /dev/urandom | base64 >"$$POSTGRES_PASSWORD_FILE"
        exec docker-entrypoint.sh postgres
    environment:
      POSTGRES_DB: history
      POSTGRES_USER: outcry
      POSTGRES_PASSWORD_FILE: /run/history/password
    volumes: ["postgres-1:/var/lib/postgresql/data", "history-password:/run/history"]
    # Over TCP, because the server that sets up a new volume listens only on a Unix socket.
    healthcheck:
      test: [CMD, pg_isready, -q, -h, 127.0.0.1, -U, outcry, -d, history]
      interval: 2s
      timeout: 5s
      start_period: 2m

  sequencer-1:
    <<: *node
    hostname: sequencer-1
    command: [sequencer]
    environment:
      <<: *node-settings
      OUTCRY_PORT: "7710"
      OUTCRY_ADVERTISED_HOST: sequencer-1

  sequencer-2:
    <<: *node
    hostname: sequencer-2
    command: [sequencer]
    environment:
      <<: *node-settings
      OUTCRY_PORT: "7710"
      OUTCRY_ADVERTISED_HOST: sequencer-2

  matcher-1:
    <<: *node
    hostname: matcher-1
    command: [matcher]
    environment:
      <<: *node-settings
      OUTCRY_LINK_PORT: "7720"
      OUTCRY_ADVERTISED_HOST: matcher-1

  matcher-2:
    <<: *node
    hostname: matcher-2
    command: [matcher]
    environment:
      <<: *node-settings
      OUTCRY_LINK_PORT: "7720"
      OUTCRY_ADVERTISED_HOST: matcher-2

  recorder-1:
    <<: *history-node
    hostname: recorder-1
    command: [recorder]
    environment: *history-settings

  recorder-2:
    <<: *history-node
    hostname: recorder-2
    command: [recorder]
    environment: *history-settings

  gateway-1:
    <<: *history-node
    hostname: gateway-1
    command: [gateway]
    environment:
      <<: *history-settings
      OUTCRY_PORT: "7700"
    ports: ["127.0.0.1:7700:7700"]

  gateway-2:
    <<: *history-node
    hostname: gateway-2
    command: [gateway]
    environment:
      <<: *history-settings
      OUTCRY_PORT: "7700"
    ports: ["127.0.0.1:7701:7700"]

  traders:
    <<: *outcry
    command: [simulate]
    environment:
      JAVA_OPTS: -Xmx256m
      OUTCRY_SERVER: gateway-1:7700,gateway-2:7700
    depends_on:
      sequencer-1: {condition: service_healthy}
      sequencer-2: {condition: service_healthy}
      matcher-1: {condition: service_healthy}
      matcher-2: {condition: service_healthy}
      gateway-1: {condition: service_healthy}
      gateway-2: {condition: service_healthy}

  web-1:
    <<: *node
    command: [web]
    environment:
      JAVA_OPTS: -Xmx512m
      OUTCRY_SERVER: gateway-1:7700,gateway-2:7700
      OUTCRY_HOST: 0.0.0.0
      OUTCRY_INSECURE: "true"
      OUTCRY_HTTP_PORT: "7780"
    ports: ["127.0.0.1:7780:7780"]
    depends_on:
      gateway-1: {condition: service_healthy}
      gateway-2: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus.yml:/etc/prometheus/prometheus.yml:ro"]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 5s
      start_period: 1m

  grafana:
    image: grafana/grafana:12.2.0
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/outcry.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 5s
      start_period: 2m

volumes:
  kafka-1:
  kafka-2:
  kafka-3:
  postgres-1:
  history-password:
