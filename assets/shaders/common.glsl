// Places are Earth-fixed, in equatorial radii. Colours are linear until `shown`.
const float PI = 3.14159265;
const float RADIUS_KM = 6378.137;
const vec3 ROUNDED = vec3(1.0, 1.0, 1.00336409);  // stretches the WGS84 ellipsoid into a sphere

// Sunlight that has crossed the air, by the sine of the Sun's elevation.
vec3 sunlight(float sine) {
    vec3 left = exp(-vec3(0.035, 0.085, 0.19) / (max(sine, 0.0) + 0.06));
    return left * smoothstep(-0.04, 0.05, sine) * vec3(1.03, 1.08, 1.18);
}

vec3 shown(vec3 light) {
    return sqrt(light * inversesqrt(1.0 + 0.8 * light * light));
}

