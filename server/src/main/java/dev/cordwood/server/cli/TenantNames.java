package dev.cordwood.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.block.Tenant;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Pattern;

/**
 * The tenants that Loki's names stand for. Rows are stored under these numbers, so the mapping can
 * never change.
 */
final class TenantNames {
  /** What Loki allows, which also reads the same in a header, a flag and a file. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9!_.*'()-]{1,150}");

  /** The only tenant of a Loki that has no tenants. */
  private static final String SINGLE = "fake";

  private TenantNames() {}

  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /** The first four bytes of the name's SHA-256 are the account, and the next four the project. */
  static Tenant tenant(String name) {
    if (name.equals(SINGLE)) {
      return Tenant.DEFAULT;
    }
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(name.getBytes(UTF_8));
      return Tenant.unpack(ByteBuffer.wrap(hash).getLong());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
