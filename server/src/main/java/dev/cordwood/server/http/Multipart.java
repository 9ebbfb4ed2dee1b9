package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fields of a {@code multipart/form-data} body, as {@code curl -F} and browsers send them. */
final class Multipart {
  private static final Pattern BOUNDARY = Pattern.compile("(?i);\\s*boundary=\"?([^\";]{1,70})");
  private static final Pattern NAME = Pattern.compile("(?i);\\s?name=\"?([^\";\\r]*)");

  private Multipart() {}

  static void addFields(String contentType, byte[] body, Arguments arguments) {
    Matcher boundary = BOUNDARY.matcher(contentType);
    if (!boundary.find()) {
      throw new HttpError(400, "the form's Content-Type names no boundary");
    }
    String delimiter = "\r\n--" + boundary.group(1);
    String text = "\r\n" + new String(body, UTF_8);
    int at = text.indexOf(delimiter);
    while (at >= 0 && !text.startsWith("--", at + delimiter.length())) {
      int from = at + delimiter.length();
      at = text.indexOf(delimiter, from);
      int blankLine = at < 0 ? -1 : text.indexOf("\r\n\r\n", from, at);
      Matcher name = NAME.matcher(text);
      if (blankLine >= 0 && name.region(from, blankLine).find()) {
        arguments.add(name.group(1), text.substring(blankLine + 4, at));
      }
    }
    if (at < 0) {
      throw new HttpError(400, "the form does not end with its boundary");
    }
  }
}
