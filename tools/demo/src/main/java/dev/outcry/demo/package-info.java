/** Simulated traders that keep a demo market alive. */
@NullMarked
package dev.outcry.demo;

import org.jspecify.annotations.NullMarked;
