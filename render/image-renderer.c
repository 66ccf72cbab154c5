#include "image-renderer.h"

#include "gl-objects.h"

enum {
    VALUES_UNIT = 2,
    STATUSES_UNIT = 3,
};

struct TofImageRenderer {
    GLuint program;
    GLuint vertex_array; /* empty, but a core context draws nothing without one */
    GLuint values, statuses;
    TofGlPalettes palettes;
};

TofImageRenderer *tof_image_renderer_new(GError **error)
{
    GLuint program = tof_gl_program_new("image.vert", "image.frag", error);

    if (!program)
        return NULL;

    TofImageRenderer *self = g_new0(TofImageRenderer, 1);

    self->program = program;
    glGenVertexArrays(1, &self->vertex_array);
    self->values = tof_gl_texture_new();
    self->statuses = tof_gl_texture_new();
    tof_gl_palettes_init(&self->palettes);

    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "values"), VALUES_UNIT);
    glUniform1i(glGetUniformLocation(program, "statuses"), STATUSES_UNIT);
    glUniform1ui(glGetUniformLocation(program, "clipped_statuses"), TOF_CLIPPED_STATUSES);
    tof_gl_set_colour(program, "clipped_colour", TOF_COLOUR_CLIPPED);
    tof_gl_set_colour(program, "invalid_colour", TOF_COLOUR_INVALID);
    return self;
}

void tof_image_renderer_free(TofImageRenderer *self)
{
    tof_gl_palettes_clear(&self->palettes);
    glDeleteTextures(1, &self->statuses);
    glDeleteTextures(1, &self->values);
    glDeleteVertexArrays(1, &self->vertex_array);
    glDeleteProgram(self->program);
    g_free(self);
}

static void upload(TofImageRenderer *self, const TofDepthFrame *frame, const float *plane)
{
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);

    glActiveTexture(GL_TEXTURE0 + VALUES_UNIT);
    glBindTexture(GL_TEXTURE_2D, self->values);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, frame->width, frame->height, 0, GL_RED, GL_FLOAT,
                 plane);

    glActiveTexture(GL_TEXTURE0 + STATUSES_UNIT);
    glBindTexture(GL_TEXTURE_2D, self->statuses);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, frame->width, frame->height, 0, GL_RED_INTEGER,
                 GL_UNSIGNED_BYTE, frame->status);
}

void tof_image_renderer_draw(TofImageRenderer *self, const TofDepthFrame *frame, const float *plane,
                             const TofColourScale *scale, int width, int height)
{
    /* Binning or skipping rows alone leaves pixels that are not square. */
    float tall = (float)(frame->height * frame->raw->lens.fx / frame->raw->lens.fy);
    float zoom = MIN((float)width / frame->width, (float)height / tall);

    tof_gl_begin(width, height);
    upload(self, frame, plane);

    glUseProgram(self->program);
    tof_gl_set_colour_scale(self->program, &self->palettes, scale, frame);
    glUniform2f(glGetUniformLocation(self->program, "coverage"), zoom * frame->width / width,
                zoom * tall / height);

    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(self->vertex_array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}
