/** Who may use which route: credentials, tenants, and requests that other sites' pages make. */
@NullMarked
package dev.cordwood.server.access;

import org.jspecify.annotations.NullMarked;
