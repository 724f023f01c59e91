// The ellipsoid, its air and the Sun, traced for each pixel of a triangle that fills the view.
// NEAR adds sharp coasts and fine detail, and FINE a further layer of that detail. WEATHER has the clouds that the imager sees.
#ifdef VERTEX
in vec4 vertexMC;
uniform vec3 forward, right, up;  // the last two reach the edge of the view
out vec3 sight;

void main() {
    sight = forward + vertexMC.x * right + vertexMC.y * up;
    gl_Position = vec4(vertexMC.xy, 0.0, 1.0);
}
#else
in vec3 sight;
uniform vec3 eye, sun, target;
uniform float sun_seen, pixel_rad;
uniform sampler2D ground, weather;
#ifdef NEAR
uniform sampler2D detail, coast;
uniform vec4 coast_box;  // centre and inverse size, in map coordinates
uniform vec3 vent;
#endif

const vec3 SCATTERING = vec3(0.016, 0.042, 0.11);
const float SCALE_HEIGHT = 13.0 / RADIUS_KM;  // thicker than the real air, so that the limb shows

float airmass(float cosine) { return 1.0 / (cosine + 0.045); }

vec3 surface(vec3 place, vec3 ray, float range) {
    vec3 normal = normalize(place * ROUNDED);
    float across = length(normal.xy) + 1e-6, sun_sine = dot(normal, sun), facing = max(-dot(normal, ray), 0.0);
    vec2 map = vec2(atan(normal.y, normal.x) / (2.0 * PI), atan(normal.z, across) / PI) + 0.5;
    vec4 soil = texture(ground, map);
    vec2 sky = texture(weather, map).rg;
    vec3 albedo = soil.rgb * soil.rgb;
    float land = soil.a, relief = 0.0, mottle = 0.0, billow = 0.0;
    float pixel_km = RADIUS_KM * range * pixel_rad * inversesqrt(facing + 0.02);
#ifdef NEAR
    vec2 conformal = vec2(map.x, log((1.0 + abs(normal.z)) / across) * sign(normal.z) / (2.0 * PI));
    vec4 grain = (texture(detail, conformal * 44.0) - 0.5) / (1.0 + 0.04 * pixel_km * pixel_km);
    vec4 fine = (texture(detail, conformal * 233.0) - 0.5) / (1.0 + 0.45 * pixel_km * pixel_km);
#ifdef FINE
    fine += 0.6 * (texture(detail, conformal * 1301.0) - 0.5) / (1.0 + 30.0 * pixel_km * pixel_km);
#endif
    vec2 local = vec2(fract(map.x - coast_box.x + 0.5) - 0.5, map.y - coast_box.y) * coast_box.zw;
    float inside = 1.0 - smoothstep(0.45, 0.5, max(abs(local.x), abs(local.y)));
    float edge = clamp(pixel_km * mix(0.08, 0.5, inside), 0.03, 0.45);
    land = mix(land + 0.35 * grain.a, texture(coast, local + 0.5).r, inside) + 0.3 * fine.a;
    land = smoothstep(0.5 - edge, 0.5 + edge, land);

    vec3 east = vec3(-normal.y, normal.x, 0.0) / across, from_vent = (normal - vent) * RADIUS_KM;
    float rugged = 0.25 + smoothstep(-0.1, 0.2, grain.a), cone = exp(-dot(from_vent, from_vent) / 130.0);
    vec2 slope = (0.9 * grain.gb + 1.3 * fine.gb) * rugged;
    relief = cone * dot(from_vent, sun) * 0.09 - dot(slope, vec2(dot(east, sun), dot(cross(normal, east), sun)));
    relief -= 0.5 * dot(slope, slope);  // steep ground is darker, whatever the light
    mottle = 0.7 * grain.r + fine.r;
    billow = 0.55 * grain.a + 0.3 * fine.a + 0.12 * grain.r;
    albedo *= 1.0 + mottle * vec3(1.15, 0.8, 0.75);
    albedo = mix(albedo, vec3(0.035, 0.028, 0.026), smoothstep(0.45, 0.9, cone + 0.5 * fine.a));
#else
    land = smoothstep(0.5 - min(0.02 * pixel_km, 0.5), 0.5 + min(0.02 * pixel_km, 0.5), land);
#endif
    vec3 light = sunlight(sun_sine);
    vec3 skylight = vec3(0.035, 0.05, 0.085) * smoothstep(-0.16, 0.2, sun_sine) + vec3(0.006, 0.011, 0.026);
    float lit = 0.8 * max(sun_sine, 0.0) + 0.2 * sqrt(max(sun_sine, 0.0));

    float off_mirror = 1.0 - dot(normal, normalize(sun - ray)), grazing = (1.0 - facing) * (1.0 - facing);
    float glint = exp(-off_mirror * 300.0 * (1.0 + 0.5 * billow)) * (0.8 + 3.0 * grazing * grazing);
    vec3 water = mix(vec3(0.002, 0.011, 0.032), vec3(0.006, 0.06, 0.08), smoothstep(0.0, 0.8, soil.a));
    vec3 colour = mix(water * (lit * light + skylight * 3.0) + light * (glint * glint * vec3(0.75, 0.6, 0.35) + glint * vec3(0.12, 0.25, 0.42)),
                      1.1 * albedo * (max(lit + relief, 0.0) * light + skylight), land);
    float lamps = sky.y * sky.y * smoothstep(-0.1, 0.3, mottle + 0.1 * min(pixel_km, 3.0) - 0.1) + 0.02 * sky.y;
    colour += vec3(1.0, 0.55, 0.2) * lamps * land * (1.0 - smoothstep(-0.1, 0.0, sun_sine));

    vec3 from_target = (normal - target) * RADIUS_KM;  // the weather keeps clear of the ash
    float cover = sky.x + 0.6 * billow - 0.45 / (1.0 + dot(from_target, from_target) / 160000.0);
#ifdef WEATHER
    float near = smoothstep(0.8, 0.88, dot(normal, cross(deck_east, deck_north)));
    float excess = deck_excess(place / ROUNDED, ray, deck_levels.xy, low_drift, vec2(1.0, 0.0)) + 0.5 * fine.a;
    cover = mix(cover, 0.55 + 0.3 * min(excess, 1.2), near);
#endif
    float cloud = smoothstep(0.5, 0.85, cover);
    colour *= 1.0 - 0.3 * smoothstep(0.42, 0.6, cover);
    colour = mix(colour, (0.85 + 0.3 * relief) * (0.1 + lit) * light + skylight, 0.9 * cloud);
#ifdef WEATHER
    colour = mix(colour, vec3(0.7, 0.75, 0.85) * (0.1 + lit) * light + skylight, 0.8 * near * cirrus_opacity(eye, place / ROUNDED, ray));
#endif
    return colour;
}

void main() {
    vec3 ray = normalize(sight), origin = eye * ROUNDED, direction = normalize(ray * ROUNDED);
    float radius = length(origin), ahead = -dot(origin, direction);
    vec3 nearest = origin + ahead * direction;
    float miss = length(nearest), half_chord = sqrt(max(1.0 - miss * miss, 0.0));
    float air_above = exp((1.0 - radius) / SCALE_HEIGHT) * airmass(abs(ahead) / radius);
    float hit = ahead > 0.0 ? clamp(0.5 + (1.0 - miss) / (ahead * pixel_rad), 0.0, 1.0) : 0.0;

    vec3 colour = vec3(0.0), place = ahead > 0.0 ? nearest - half_chord * direction : origin;
    float air = ahead > 0.0 ? 2.0 * airmass(0.0) * exp(min(1.0 - miss, 0.0) / SCALE_HEIGHT) - air_above : air_above;
    if (hit > 0.0) {
        colour = hit * surface(place, ray, ahead - half_chord);
        air = mix(air, max(airmass(half_chord) - air_above, 0.0), hit);
    }
    float sun_sine = dot(normalize(place), sun), toward_sun = dot(ray, sun);
    vec3 clear = exp(-SCATTERING * air);
    float high = clamp((length(place) - 1.0) * 12.0, 0.0, 0.2);  // high air is still in full Sun
    float strength = 0.3 + 0.42 * smoothstep(0.0, 0.6, sun_sine) + 0.3 * pow(max(toward_sun, 0.0), 8.0);
    vec3 glow = sunlight(sun_sine + 0.03 + high) * strength;
    glow += vec3(0.01, 0.03, 0.09) * smoothstep(-0.25, 0.0, sun_sine) + vec3(0.002, 0.008, 0.016);
    colour = colour * clear + glow * (1.0 - clear) * mix(1.0, 0.3, hit * sqrt(half_chord));

    float off_sun = max(2.0 * (1.0 - toward_sun), 0.0);  // the angle, squared
    colour += (1.0 - hit) * clear * 40.0 * (1.0 - smoothstep(2e-5, 4e-5, off_sun));
    colour += sun_seen * vec3(1.0, 0.86, 0.66) * (3e-4 / (off_sun + 2e-5)) / (1.0 + 30.0 * off_sun);
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
    gl_FragData[0] = vec4(shown(max(colour, 0.0) + vec3(1e-4, 2e-4, 6e-4)) + dither / 255.0, 1.0);
}
#endif
