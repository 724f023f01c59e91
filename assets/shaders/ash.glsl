// Puffs of ash: squashed balls on cards that face the eye. With SHADOW, their shadows on the ground.
#ifdef VERTEX
in vec4 vertexMC;
in vec3 place;
in vec4 puff;  // half its width and half its depth, its opacity, and how brightly it is lit
in vec2 trait;  // a seed, and its heat
uniform vec3 eye, sun, forward, right, up;
out vec2 spot, grain;
out vec3 light, sun_on_card, haze;
out vec3 look;  // opacity, brightness and heat

void main() {
    vec2 corner = vertexMC.xy;
    vec3 centre = place, vertical = normalize(centre);
    float sun_sine = dot(vertical, sun);
#ifdef SHADOW
    centre -= sun * (length(centre * ROUNDED) - 1.0) / max(sun_sine, 0.2);
    centre /= length(centre * ROUNDED);
    vec3 back = vertical;
#else
    vec3 back = normalize(eye - centre);
#endif
    float facing = dot(back, vertical);
    vec3 wide = normalize(cross(vertical, back + vec3(1e-4, 0.0, 1e-3))), tall = cross(back, wide);
    float tallness = length(vec2(puff.x * facing, puff.y * sqrt(max(1.0 - facing * facing, 0.0))));
    vec3 offset = centre + corner.x * puff.x * wide + corner.y * tallness * tall - eye;
    bool is_hidden = puff.z == 0.0 || lowest(eye, centre - eye, 1.0) < 0.99995;
    gl_Position = is_hidden ? UNSEEN : vec4(on_screen(offset, right, up), 0.0, dot(offset, forward));

    float near = smoothstep(1.0, 2.5, distance(eye, centre) / puff.x);
    float heat = trait.y * (1.0 - 0.8 * smoothstep(-0.1, 0.2, sun_sine));
#ifdef WEATHER
    near *= 1.0 - cirrus_opacity(eye, centre, -back);  // which the Earth's shader has already drawn
#endif
    look = vec3(puff.z * near, puff.w, heat);
    spot = corner;
    grain = vec2(trait.x * 17.0, trait.x * 61.0) + 0.075 * corner;
    light = sunlight(sun_sine + 0.03);
    sun_on_card = vec3(dot(sun, wide), dot(sun, tall), dot(sun, back));
    haze = light * vec3(0.012, 0.025, 0.055) * min(distance(eye, centre) * 30.0, 0.6 / (abs(facing) + 0.1));
}
#else
in vec2 spot, grain;
in vec3 light, sun_on_card, haze, look;
uniform sampler2D detail;

void main() {
    vec4 billow = texture(detail, grain) - 0.5;
    float squared = dot(spot, spot), rim = 1.0 - smoothstep(0.75, 1.0, squared);
    float alpha = look.x * smoothstep(0.0, 0.55, 0.72 - squared + 1.3 * billow.a) * rim;
#ifdef SHADOW
    gl_FragData[0] = vec4(0.01, 0.02, 0.05, 1.0) * 0.11 * alpha * light.g;
#else
    vec3 normal = normalize(vec3(spot - 0.6 * billow.gb, sqrt(max(1.0 - squared, 0.05))));
    float lit = clamp(0.42 + 0.58 * dot(normal, sun_on_card) + 0.7 * billow.a, 0.0, 1.2);
    vec3 colour = vec3(0.5, 0.42, 0.35) * look.y * (light * (0.1 + lit * lit) + vec3(0.008, 0.01, 0.018)) + haze;
    colour += look.z * vec3(2.2, 0.42, 0.05) * (0.6 - 0.4 * spot.y + billow.a);
    gl_FragData[0] = vec4(shown(max(colour, 0.0)), 1.0) * alpha;
#endif
}
#endif
