package dev.cordwood.server.ingest.elasticsearch;

import picocli.CommandLine.Option;

/** The flags of the Elasticsearch API. */
public final class ElasticsearchFlags {
  @Option(
      names = "-elasticsearch.version",
      description = "The Elasticsearch version to report. Filebeat refuses one older than itself.")
  String version = "8.9.0";
}
