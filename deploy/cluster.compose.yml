# A gateway over two groups of two storage nodes, replicated through three Kafka brokers.
# Run `docker compose -f deploy/cluster.compose.yml up` and open http://localhost:9428.
# On one machine this shows the parts; in production each broker and each group needs its own.
name: cordwood-cluster

x-broker: &broker
  image: apache/kafka:4.1.1
  restart: unless-stopped

x-broker-settings: &broker-settings
  CLUSTER_ID: Y29yZHdvb2QtZXhhbXBsZQ
  KAFKA_PROCESS_ROLES: broker,controller
  KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-1:9093,2@kafka-2:9093,3@kafka-3:9093
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
  KAFKA_LOG_DIRS: /var/lib/kafka/data
  KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"

x-cordwood: &cordwood
  build: ..
  image: cordwood
  depends_on:
    topic:
      condition: service_completed_successfully
  stop_grace_period: 1m
  restart: unless-stopped

x-kafka-flags: &kafka-flags
  kafka_brokers: kafka-1:9092,kafka-2:9092,kafka-3:9092
  kafka_topic: logs

services:
  kafka-1:
    <<: *broker
    environment: {<<: *broker-settings, KAFKA_NODE_ID: 1, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-1:9092"}
    volumes: ["kafka-1:/var/lib/kafka/data"]
  kafka-2:
    <<: *broker
    environment: {<<: *broker-settings, KAFKA_NODE_ID: 2, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-2:9092"}
    volumes: ["kafka-2:/var/lib/kafka/data"]
  kafka-3:
    <<: *broker
    environment: {<<: *broker-settings, KAFKA_NODE_ID: 3, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-3:9092"}
    volumes: ["kafka-3:/var/lib/kafka/data"]

  topic:
    image: apache/kafka:4.1.1
    command: >-
      /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka-1:9092 --create --if-not-exists --topic logs
      --partitions 12 --replication-factor 3 --config min.insync.replicas=2 --config retention.ms=259200000
    depends_on: [kafka-1, kafka-2, kafka-3]
    restart: on-failure

  a1:
    <<: *cordwood
    environment: *kafka-flags
    command: ["-envflag.enable", "-kafka.partitions=0-5", "-retentionPeriod=30d"]
    volumes: ["a1:/data"]
  a2:
    <<: *cordwood
    environment: *kafka-flags
    command: ["-envflag.enable", "-kafka.partitions=6-11", "-retentionPeriod=30d"]
    volumes: ["a2:/data"]
  b1:
    <<: *cordwood
    environment: *kafka-flags
    command: ["-envflag.enable", "-kafka.partitions=0-5", "-retentionPeriod=30d"]
    volumes: ["b1:/data"]
  b2:
    <<: *cordwood
    environment: *kafka-flags
    command: ["-envflag.enable", "-kafka.partitions=6-11", "-retentionPeriod=30d"]
    volumes: ["b2:/data"]

  gateway:
    <<: *cordwood
    environment: *kafka-flags
    command: ["-envflag.enable", "-storageNode=a/a1:9428,a/a2:9428,b/b1:9428,b/b2:9428"]
    ports: ["127.0.0.1:9428:9428"]

volumes:
  kafka-1:
  kafka-2:
  kafka-3:
  a1:
  a2:
  b1:
  b2:
