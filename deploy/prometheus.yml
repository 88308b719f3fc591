global:
  scrape_interval: 5s

scrape_configs:
  - job_name: sequencer
    static_configs:
      - targets: ["sequencer-1:7780", "sequencer-2:7780"]
  - job_name: matcher
    static_configs:
      - targets: ["matcher-1:7780", "matcher-2:7780"]
  - job_name: recorder
    static_configs:
      - targets: ["recorder-1:7780", "recorder-2:7780"]
  - job_name: gateway
    static_configs:
      - targets: ["gateway-1:7780", "gateway-2:7780"]
