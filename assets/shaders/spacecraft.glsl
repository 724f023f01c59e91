// The spacecraft, in the axes of its own small picture and in units of its radius.
#ifdef VERTEX
in vec4 vertexMC;
in vec3 facing;
in vec4 paint;  // colour and gloss
uniform vec3 x_axis, y_axis, z_axis, centre;
uniform float distance_to_eye, reach;
out vec3 normal, place;
out vec4 finish;

void main() {
    mat3 turn = mat3(x_axis, y_axis, z_axis);
    vec3 offset = centre + turn * vertexMC.xyz;
    place = offset - vec3(0.0, 0.0, distance_to_eye);
    normal = turn * facing;
    finish = paint;
    gl_Position = vec4(place.xy * distance_to_eye / reach, -offset.z, -place.z);
}
#else
in vec3 normal, place;
in vec4 finish;
uniform vec3 sun, nadir, tint, glow;
uniform float sunlit, earthshine;

void main() {
    vec3 back = normalize(-place), outward = normalize(normal), albedo = finish.rgb * finish.rgb * tint;
    outward *= sign(dot(outward, back));
    vec3 mirrored = reflect(-back, outward), earth = earthshine * vec3(0.42, 0.58, 0.85);
    float lit = sunlit * max(dot(outward, sun), 0.0), gloss = finish.a, shine = max(dot(mirrored, sun), 0.0);
    float square_on = min(dot(outward, back), 1.0);
    float fill = (0.022 + 0.12 * sunlit) * (0.35 + 0.65 * square_on);  // so that the shaded side has a shape
    vec3 colour = albedo * (1.5 * lit * vec3(1.0, 0.97, 0.92) + earth * (0.5 + 0.5 * dot(outward, nadir)) + fill);
    float fresnel = 0.05 + 0.6 * pow(1.0 - square_on, 4.0);
    colour += gloss * (fresnel + albedo) * earth * smoothstep(0.1, 0.6, dot(mirrored, nadir));
    colour += gloss * sqrt(lit) * (2.5 * pow(shine, 90.0) + (0.04 + albedo) * pow(shine, 6.0));
    colour += glow * (0.4 + 0.6 * square_on) * (0.3 * dot(finish.rgb, finish.rgb) + finish.rgb);
    gl_FragData[0] = vec4(shown(colour), 1.0);
}
#endif
