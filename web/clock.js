// The one function that the script engine imports.

/** @returns {number} Microseconds since 1970. */
export function __rquickjs_host_now_us() {
    return Date.now() * 1000;
}
