// Places are Earth-fixed, in equatorial radii. Colours are linear until `shown`.
const float PI = 3.14159265;
const float RADIUS_KM = 6378.137;
const vec3 ROUNDED = vec3(1.0, 1.0, 1.00336409);  // stretches the WGS84 ellipsoid into a sphere
const vec4 UNSEEN = vec4(2.0, 2.0, 0.0, 1.0);  // a corner outside the view

// Where a line from the eye meets the screen, before it is divided by its depth. `right` and `up` reach the view's edge.
vec2 on_screen(vec3 line, vec3 right, vec3 up) {
    return vec2(dot(line, right) / dot(right, right), dot(line, up) / dot(up, up));
}

// How near the Earth's centre a line from the eye passes, within so many times its own length. The ground is at 1.
float lowest(vec3 eye, vec3 line, float longest) {
    vec3 origin = eye * ROUNDED, way = line * ROUNDED;
    return length(origin + way * clamp(-dot(origin, way) / dot(way, way), 0.0, longest));
}

// Sunlight that has crossed the air, by the sine of the Sun's elevation.
vec3 sunlight(float sine) {
    vec3 left = exp(-vec3(0.035, 0.085, 0.19) / (max(sine, 0.0) + 0.06));
    return left * smoothstep(-0.04, 0.05, sine) * vec3(1.03, 1.08, 1.18);
}

#ifdef WEATHER
// The decks of `physics/environment/weather.py`, in the red and the green of one tile. Lengths are in tiles.
uniform sampler2D decks;
uniform vec3 deck_east, deck_north;
uniform vec4 low_drift, high_drift;  // of the wide pattern, then of the fine one
uniform vec4 deck_patterns;  // tiles in one Earth radius, wide and fine; then their weights
uniform vec4 deck_levels;  // the height and the threshold of the low deck, then of the high one

// How far past its threshold a deck is, where a ray that has come down to a place passed through it.
float deck_excess(vec3 place, vec3 ray, vec2 level, vec4 drift, vec2 channel) {
    float rise = level.x - (length(place * ROUNDED) - 1.0);
    vec3 there = place - ray * rise / max(-dot(normalize(place), ray), 0.08);
    vec2 spot = vec2(dot(there, deck_east), dot(there, deck_north));
    vec2 wide = texture(decks, spot * deck_patterns.x - drift.xy).rg, fine = texture(decks, spot * deck_patterns.y - drift.zw).rg;
    vec2 field = deck_patterns.z * (wide - 128.0 / 255.0) + deck_patterns.w * (fine - 128.0 / 255.0);
    return dot(field, channel) - level.y;
}

float cirrus_opacity(vec3 eye, vec3 place, vec3 ray) {
    float is_between = step(length(place * ROUNDED) - 1.0, deck_levels.z) * step(deck_levels.z, length(eye * ROUNDED) - 1.0);
    float excess = max(deck_excess(place, ray, deck_levels.zw, high_drift, vec2(0.0, 1.0)), 0.0);
    return is_between * (1.0 - exp(-0.6 * excess / max(-dot(normalize(place), ray), 0.2)));
}
#endif

vec3 shown(vec3 light) {
    return sqrt(light * inversesqrt(1.0 + 0.8 * light * light));
}

