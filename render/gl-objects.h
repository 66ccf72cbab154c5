/* What the renderers share. Every call needs a current context: OpenGL 3.3 or OpenGL ES 3.0. */
#pragma once

#include <epoxy/gl.h>
#include <graphene.h>

#include "colour-scale.h"
#include "depth-frame.h"

/* Links two files of shaders/. Returns 0 on failure, as where the context is too old. */
GLuint tof_gl_program_new(const char *vertex_name, const char *fragment_name, GError **error);

/* Unfiltered, so that no pixel is mixed with an invalid neighbour. It is left bound. */
GLuint tof_gl_texture_new(void);

/* These set uniforms of the program, which must be in use. */
void tof_gl_set_colour(GLuint program, const char *name, TofColour colour);
void tof_gl_set_matrix(GLuint program, const char *name, const graphene_matrix_t *matrix);

/* One texture for each palette, and one for a frame's colour image. */
typedef struct {
    GLuint textures[TOF_N_PALETTES];
    GLuint picture;
} TofGlPalettes;

void tof_gl_palettes_init(TofGlPalettes *palettes);
void tof_gl_palettes_clear(TofGlPalettes *palettes);

/* Sets the uniforms of colour-scale.glsl. Takes texture units 0 and 1. */
void tof_gl_set_colour_scale(GLuint program, const TofGlPalettes *palettes,
                             const TofColourScale *scale, const TofDepthFrame *frame);

/* Makes the whole framebuffer the viewport, and clears it to transparent. */
void tof_gl_begin(int width, int height);

/* A buffer whose vertices each have `n_attributes` of three floats, at locations 0 and up. */
typedef struct {
    GLuint array, buffer;
    gsize vertex_size;
} TofGlVertices;

void tof_gl_vertices_init(TofGlVertices *vertices, guint n_attributes);
void tof_gl_vertices_clear(TofGlVertices *vertices);

/* Uploads `n` vertices and draws them with the program in use. */
void tof_gl_vertices_draw(const TofGlVertices *vertices, GLenum mode, const void *data, gsize n);
