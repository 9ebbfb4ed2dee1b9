package dev.cordwood.server.rules.config;

import java.util.regex.Pattern;

/** The names that every version of Prometheus and Alertmanager accepts. */
public final class PrometheusNames {
  public static final String METRIC = "__name__";

  private static final Pattern VALID = Pattern.compile("[a-zA-Z_]\\w*");
  private static final Pattern FOREIGN = Pattern.compile("\\W");

  private PrometheusNames() {}

  public static boolean isValid(String name) {
    return VALID.matcher(name).matches() && !name.equals(METRIC);
  }

  /** A field's name as a label's: {@code k8s.pod} is {@code k8s_pod}. */
  public static String of(String field) {
    String plain = FOREIGN.matcher(field).replaceAll("_");
    return isValid(plain) ? plain : "_" + plain;
  }
}
