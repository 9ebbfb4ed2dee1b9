package dev.cordwood.server.rules.config;

import dev.cordwood.storage.block.Tenant;

/**
 * What the rules of a group share.
 *
 * @param limit the most series that one evaluation may give
 */
public record Group(String file, String name, Tenant tenant, Schedule schedule, int limit) {}
