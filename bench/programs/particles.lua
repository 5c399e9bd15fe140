-- The twin of particles.intj.
---@alias Particle {x: integer, y: integer, vx: integer, vy: integer}

---@param position integer
---@param speed integer
---@return integer
local function bounce(position, speed)
  if position < 0 or position > 1000 then return -speed end
  return speed
end

---@param p Particle
---@return Particle
local function move(p)
  local vx, vy = bounce(p.x, p.vx), bounce(p.y, p.vy)
  return {x = p.x + vx, y = p.y + vy, vx = vx, vy = vy}
end

local particles = {} ---@type Particle[]
for i = 0, 999 do particles[i + 1] = {x = i, y = i * 7 % 1000, vx = 1 + i % 5, vy = i % 7 - 3} end
for _ = 1, 3000 do
  local moved = {}
  for i, p in ipairs(particles) do moved[i] = move(p) end
  particles = moved
end
local total = 0
for _, p in ipairs(particles) do total = total + p.x + p.y end
print(total)
