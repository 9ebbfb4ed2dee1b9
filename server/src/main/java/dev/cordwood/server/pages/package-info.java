/** The web pages that the ui module builds. */
@NullMarked
package dev.cordwood.server.pages;

import org.jspecify.annotations.NullMarked;
