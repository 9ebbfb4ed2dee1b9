package dev.cordwood.server.access;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Tenants;
import java.util.Set;

/**
 * One set of credentials and what they allow.
 *
 * @param username empty for a token
 */
record Account(String username, Secret secret, Set<Access> rights, Tenants tenants) {}
