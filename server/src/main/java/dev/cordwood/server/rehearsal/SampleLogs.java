package dev.cordwood.server.rehearsal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.HexFormat;
import java.util.SplittableRandom;

/** Made-up JSON lines whose fields, between them, take every encoding that storage has. */
final class SampleLogs {
  private static final String[] WORDS =
      """
      request worker queue socket table lock timer buffer stream message job mount volume route peer
      started stopped waiting failed closing moved slow ready idle Timeout refused naïve"""
          .split("\\s");
  private static final String[] LEVELS = {"INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"};
  private static final int[] CODES = {200, 200, 200, 200, 200, 302, 403, 404, 503};

  private final SplittableRandom random = new SplittableRandom(1);
  private final StringBuilder text = new StringBuilder();
  private Instant time;

  SampleLogs(Instant start) {
    time = start;
  }

  /** The next rows, a few of them out of order. */
  byte[] next(int rows) {
    text.setLength(0);
    for (int row = 0; row < rows; row++) {
      time = time.plusNanos(1000L * random.nextInt(100_000));
      text.append("{\"_time\":\"").append(time.minusMillis(random.nextInt(200))).append("\",");
      switch (random.nextInt(8)) {
        case 0, 1 -> access();
        case 2 -> embeddedJson();
        case 3 -> login();
        default -> application();
      }
      text.append("}\n");
    }
    return text.toString().getBytes(UTF_8);
  }

  private void application() {
    int pod = skewed(60);
    text.append("\"_msg\":\"");
    sentence();
    text.append("\",\"service\":\"").append(WORDS[pod % 12]).append("\",\"node\":\"n").append(pod);
    text.append("\",\"severity\":\"").append(LEVELS[skewed(LEVELS.length)]);
    text.append("\",\"k8s\":{\"cluster\":\"main\",\"pod\":{\"name\":\"").append(WORDS[pod % 12]);
    text.append('-').append(Integer.toHexString(pod * 0x9e3779b1));
    text.append("\",\"address\":\"172.16.3.").append(pod);
    text.append("\"},\"release\":\"v1.").append(pod % 7).append(".0\"}");
    if (random.nextBoolean()) {
      text.append(",\"span\":\"").append(hex()).append(hex());
      text.append("\",\"account\":\"a").append(skewed(100_000));
      text.append("\",\"millis\":").append(skewed(900)).append('.').append(random.nextInt(10, 99));
    }
  }

  private void access() {
    int client = skewed(50_000) * 0x9e3779b1;
    String address =
        (client >>> 24)
            + "."
            + (client >> 16 & 255)
            + "."
            + (client >> 8 & 255)
            + "."
            + (client & 255);
    String url = "/" + word() + "/" + word() + "/" + skewed(9000);
    int code = CODES[skewed(CODES.length)];
    text.append("\"_msg\":\"").append(address).append(" - \\\"GET ").append(url);
    text.append("\\\" ")
        .append(code)
        .append("\",\"service\":\"proxy\",\"node\":\"n")
        .append(skewed(4));
    text.append("\",\"remote\":\"").append(address).append("\",\"url\":\"").append(url);
    text.append("\",\"code\":").append(code).append(",\"size\":").append(skewed(90_000));
    text.append(",\"seconds\":0.").append(100 + skewed(900));
    text.append(",\"agent\":\"Client/")
        .append(client & 31)
        .append(".0 (")
        .append(WORDS[client & 7]);
    text.append(")\"");
  }

  private void embeddedJson() {
    text.append("\"_msg\":\"");
    if (random.nextInt(40) == 0) {
      text.append("Exception in ").append(word()).append("\\n\\tat main(Main.java:17)".repeat(8));
    } else {
      text.append("{\\\"task\\\":\\\"t-").append(skewed(20)).append("\\\",\\\"in\\\":\\\"");
      text.append(word()).append("\\\",\\\"text\\\":\\\"");
      sentence();
      text.append("\\\",\\\"tries\\\":").append(skewed(300)).append('}');
    }
    text.append("\",\"service\":\"batch\",\"node\":\"n").append(skewed(6)).append('"');
  }

  private void login() {
    text.append("\"_msg\":\"login ").append(random.nextBoolean() ? "denied" : "granted");
    text.append(" user=").append(word()).append(" ip=10.").append(skewed(200)).append('.');
    text.append(skewed(256)).append(".1 port=").append(random.nextInt(20_000, 60_000));
    text.append("\",\"service\":\"login\",\"node\":\"n").append(skewed(20)).append('"');
  }

  /** One of some hundred forms, each with its own words and kinds of variable. */
  private void sentence() {
    SplittableRandom form = new SplittableRandom(skewed(400));
    for (int words = form.nextInt(2, 7); words > 0; words--) {
      text.append(WORDS[form.nextInt(WORDS.length)]).append(' ');
      switch (form.nextInt(12)) {
        case 0, 1 -> text.append(skewed(200_000)).append(' ');
        case 2 -> text.append(skewed(500)).append("ms, ");
        case 3 -> text.append("id=").append(hex()).append(' ');
        case 4 -> text.append("/data/0").append(100 + skewed(900)).append(".log ");
        case 5 -> text.append(form.nextInt(8) == 0 ? "x" + skewed(9) + "k" + skewed(99) + " " : "");
        default -> {}
      }
    }
  }

  private String word() {
    return WORDS[skewed(WORDS.length)];
  }

  private String hex() {
    return HexFormat.of().toHexDigits(random.nextLong());
  }

  private int skewed(int bound) {
    return random.nextInt(random.nextInt(bound) + 1);
  }
}
