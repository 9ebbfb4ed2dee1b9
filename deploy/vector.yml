sources:
  containers:
    type: docker_logs

sinks:
  cordwood:
    type: http
    inputs: [containers]
    uri: http://cordwood:9428/insert/jsonline?_stream_fields=container_name,stream&_msg_field=message&_time_field=timestamp
    compression: gzip
    encoding:
      codec: json
    framing:
      method: newline_delimited
