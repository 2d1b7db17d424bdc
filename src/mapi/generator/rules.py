"""What the specifications say about commands and gl.xml does not. Names have no gl prefix."""

import re


def any_of(patterns: str) -> re.Pattern[str]:
    """Matches a whole name, with or without a vendor's suffix."""
    return re.compile(f'({"|".join(patterns.split())})(ARB|EXT|KHR|OES|NV|ATI)?$')


# Commands that only latch one attribute of a vertex. Their entry points may be inline.
PER_VERTEX_ATTRIBUTE = any_of(r'''
    (Vertex|Color|SecondaryColor|Normal|TexCoord|MultiTexCoord|VertexAttribI?)P?[1-4]N?u?[bsifd]v?
    (FogCoord|Index)u?[bsifd]v? EdgeFlagv?''')

# Commands that run at once while a list is compiled (OpenGL 4.6 compatibility, 21.4.1).
NOT_LISTABLE = any_of(r'''
    Get\w+ Is\w+ Gen(?!erateMipmap)\w+ Delete\w+ Create\w+ AreTexturesResident NewList EndList
    FeedbackBuffer SelectBuffer RenderMode ClientActiveTexture \w+Pointer InterleavedArrays
    (En|Dis)able(ClientState|VertexAttribArray) (Push|Pop)ClientAttrib (Unl|L)ockArrays
    PrimitiveRestartIndex BindVertexArray PixelStore[if] Readn?Pixels Flush Finish
    BindBuffer\w* Buffer(Sub)?Data BufferStorage (Unm|M)apBuffer(Range)? FlushMappedBufferRange
    CopyBufferSubData TexBuffer(Range)? Tex(ture)?Storage\w+ TexImage[23]DMultisample
    GenerateMipmap Bind(Frame|Render)buffer CheckFramebufferStatus RenderbufferStorage\w*
    Framebuffer\w+ Invalidate\w+ DiscardFramebuffer EGLImage\w+
    (At|De)tach(Shader|Object) BindAttribLocation BindFragDataLocation(Indexed)? CompileShader
    ShaderSource ShaderBinary ReleaseShaderCompiler (Link|Validate)Program ProgramBinary
    ProgramParameteri TransformFeedbackVaryings FenceSync ClientWaitSync
    DebugMessage\w+ Object(Ptr)?Label (Push|Pop)DebugGroup Map(Named)\w+ Unmap\w+
    CheckNamed\w+ Draw\w+Instanced\w*''')

# Commands that an extension adds only together with another, which Indium does not have.
NEEDS_UNKNOWN_EXTENSION = any_of(r'TextureStorage[123]DEXT')

# Aliases that gl.xml lacks.
ALIASES: dict[str, str] = {}
