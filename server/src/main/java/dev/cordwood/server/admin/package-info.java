/** The routes for operators: health, flushes, merges, backups and flags. */
@NullMarked
package dev.cordwood.server.admin;

import org.jspecify.annotations.NullMarked;
