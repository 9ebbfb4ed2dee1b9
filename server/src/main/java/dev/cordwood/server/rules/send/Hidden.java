package dev.cordwood.server.rules.send;

import dev.cordwood.server.cli.Secret;
import picocli.CommandLine.ITypeConverter;

/** For a flag that may hold credentials, such as a URL, and so is never shown. */
final class Hidden implements ITypeConverter<Secret> {
  @Override
  public Secret convert(String text) {
    return Secret.literal(text);
  }
}
